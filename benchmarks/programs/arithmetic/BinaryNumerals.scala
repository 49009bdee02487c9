// expect: valid
// Numbers as lists of bits, lowest first. Incrementing, the ripple-carry adder and comparison agree
// with the integers, and every natural number has a numeral.
import stainless.collection._
import stainless.lang._

object BinaryNumerals {
  def digit(bit: Boolean): BigInt = if (bit) BigInt(1) else BigInt(0)

  def value(bits: List[Boolean]): BigInt = {
    decreases(bits)
    bits match {
      case Nil() => BigInt(0)
      case Cons(bit, higher) => digit(bit) + 2 * value(higher)
    }
  }.ensuring(res => res >= 0)

  def numeral(n: BigInt): List[Boolean] = {
    require(n >= 0)
    decreases(n)
    if (n == 0) Nil[Boolean]() else Cons[Boolean](n % 2 == 1, numeral(n / 2))
  }.ensuring(res => value(res) == n)

  def increment(bits: List[Boolean]): List[Boolean] = {
    decreases(bits)
    bits match {
      case Nil() => List(true)
      case Cons(false, higher) => true :: higher
      case Cons(true, higher) => false :: increment(higher)
    }
  }.ensuring(res => value(res) == value(bits) + 1)

  case class Column(sum: Boolean, carry: Boolean)

  def fullAdder(a: Boolean, b: Boolean, carry: Boolean): Column = {
    val differ = a != b
    Column(differ != carry, (a && b) || (differ && carry))
  }.ensuring(res => digit(res.sum) + 2 * digit(res.carry) == digit(a) + digit(b) + digit(carry))

  def add(a: List[Boolean], b: List[Boolean], carry: Boolean): List[Boolean] = {
    decreases(a)
    (a, b) match {
      case (Nil(), _) => if (carry) increment(b) else b
      case (_, Nil()) => if (carry) increment(a) else a
      case (Cons(x, xs), Cons(y, ys)) =>
        val column = fullAdder(x, y, carry)
        column.sum :: add(xs, ys, column.carry)
    }
  }.ensuring(res => value(res) == value(a) + value(b) + digit(carry))

  def isZero(bits: List[Boolean]): Boolean = {
    decreases(bits)
    bits.isEmpty || (!bits.head && isZero(bits.tail))
  }.ensuring(res => res == (value(bits) == 0))

  /** Compares from the low end. `tie` is the answer if the bits that remain are equal. */
  def less(a: List[Boolean], b: List[Boolean], tie: Boolean): Boolean = {
    decreases(a)
    (a, b) match {
      case (Nil(), _) => tie || !isZero(b)
      case (_, Nil()) => tie && isZero(a)
      case (Cons(x, xs), Cons(y, ys)) => less(xs, ys, if (x == y) tie else y)
    }
  }.ensuring(res => res == (value(a) < value(b) + digit(tie)))

  def ones(bits: List[Boolean]): BigInt = {
    decreases(bits)
    if (bits.isEmpty) BigInt(0) else digit(bits.head) + ones(bits.tail)
  }.ensuring(res => res >= 0)

  /** The bits that an increment changes. With `ones` as the potential, that is two on average. */
  def flips(bits: List[Boolean]): BigInt = {
    decreases(bits)
    if (bits.nonEmpty && bits.head) flips(bits.tail) + 1 else BigInt(1)
  }.ensuring(res => res + ones(increment(bits)) == ones(bits) + 2)

  def flipsWhileCounting(bits: List[Boolean], steps: BigInt): BigInt = {
    require(steps >= 0)
    decreases(steps)
    if (steps == 0) BigInt(0) else flips(bits) + flipsWhileCounting(increment(bits), steps - 1)
  }.ensuring(res => res <= 2 * steps + ones(bits))
}
