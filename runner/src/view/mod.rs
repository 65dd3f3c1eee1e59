//! Boards, reports and runs drawn for people.
