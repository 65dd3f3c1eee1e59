//! A level as the solver sees it.
