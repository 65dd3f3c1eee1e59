//! The suite that ships with the program.

/// The built-in suite, as XSB text for [`read`](crate::read).
pub fn builtin() -> &'static str {
    include_str!("../levels/builtin.xsb")
}
