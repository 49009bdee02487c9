package stainless

package object math {
  /** Evaluates `body` with the JVM's wrap-around arithmetic, even where overflow is otherwise an error. */
  @primitive("wrapping")
  def wrapping[A](body: => A): A

  def min(i1: BigInt, i2: BigInt): BigInt = if (i2 < i1) i2 else i1

  def max(i1: BigInt, i2: BigInt): BigInt = if (i1 < i2) i2 else i1

  def max(i1: BigInt, i2: BigInt, i3: BigInt): BigInt = max(max(i1, i2), i3)

  def abs(n: BigInt): BigInt = if (n >= 0) n else -n

  def min(i1: Int, i2: Int): Int = if (i2 < i1) i2 else i1

  def max(i1: Int, i2: Int): Int = if (i1 < i2) i2 else i1

  def abs(a: Int): Int = {
    require(a != Int.MinValue)
    if (a >= 0) a else -a
  }

  def signum(x: Int): Int = if (x > 0) 1 else if (x < 0) -1 else 0

  /** Division that rounds toward negative infinity. */
  def floorDiv(x: Int, y: Int): Int = {
    require(y != 0 && (x != Int.MinValue || y != -1))
    val truncated = x / y
    // The subtraction cannot overflow, but showing so would take reasoning about division.
    if ((x < 0) != (y < 0) && x % y != 0) wrapping(truncated - 1) else truncated
  }

  /** The remainder of `floorDiv`, which has the sign of `y`. */
  def floorMod(x: Int, y: Int): Int = {
    require(y != 0)
    val remainder = wrapping(x % y)
    if (remainder != 0 && (remainder < 0) != (y < 0)) remainder + y else remainder
  }

  def min(i1: Long, i2: Long): Long = if (i2 < i1) i2 else i1

  def max(i1: Long, i2: Long): Long = if (i1 < i2) i2 else i1

  def abs(a: Long): Long = {
    require(a != Long.MinValue)
    if (a >= 0L) a else -a
  }

  def signum(x: Long): Long = if (x > 0L) 1L else if (x < 0L) -1L else 0L

  /** Division that rounds toward negative infinity. */
  def floorDiv(x: Long, y: Long): Long = {
    require(y != 0L && (x != Long.MinValue || y != -1L))
    val truncated = x / y
    // The subtraction cannot overflow, but showing so would take reasoning about division.
    if ((x < 0L) != (y < 0L) && x % y != 0L) wrapping(truncated - 1L) else truncated
  }

  /** The remainder of `floorDiv`, which has the sign of `y`. */
  def floorMod(x: Long, y: Long): Long = {
    require(y != 0L)
    val remainder = wrapping(x % y)
    if (remainder != 0L && (remainder < 0L) != (y < 0L)) remainder + y else remainder
  }

  def min(i1: Nat, i2: Nat): Nat = if (i2 < i1) i2 else i1

  def max(i1: Nat, i2: Nat): Nat = if (i1 < i2) i2 else i1

  implicit def bigIntToNat(b: BigInt): Nat = {
    require(b >= 0)
    Nat(b)
  }
}
