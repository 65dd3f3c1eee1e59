//! Sound answers to "can this position still be solved?". Internal: any release may change it.
