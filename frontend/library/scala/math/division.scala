package scala.math

import stainless.annotation.wrapping

/** The remainder has the sign of the divisor. */
def floorMod(x: Int, y: Int): Int = {
  require(y != 0)
  if (x % y != 0 && (x % y < 0) != (y < 0)) x % y + y else x % y
}

@wrapping def floorDiv(x: Int, y: Int): Int = {
  require(y != 0)
  if (x % y != 0 && (x % y < 0) != (y < 0)) x / y - 1 else x / y
}

/** The remainder has the sign of the divisor. */
def floorMod(x: Long, y: Long): Long = {
  require(y != 0)
  if (x % y != 0 && (x % y < 0) != (y < 0)) x % y + y else x % y
}

@wrapping def floorDiv(x: Long, y: Long): Long = {
  require(y != 0)
  if (x % y != 0 && (x % y < 0) != (y < 0)) x / y - 1 else x / y
}
