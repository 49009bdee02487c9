//! Decides verification conditions by unfolding over Z3.
