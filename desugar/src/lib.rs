//! Typed Scala trees to System FR.
