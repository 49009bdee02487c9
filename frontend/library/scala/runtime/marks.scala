package scala.runtime

/** Each such class has `changes`, which counts its writes, so that a loop over it can be shown to make none. */
sealed trait MutableCollection

/** Two ranges are equal if their elements are, so proofs cannot compare them by their fields. */
sealed trait AnyRange
