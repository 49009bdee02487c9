//! System FR: terms, types, the evaluator and the bidirectional checker.
