//! Boards, reports and runs drawn for people.

pub mod page;
pub mod robot;
