import stainless.lang._

object Expressions {
  def length(x: BigInt): BigInt = x
  def misspelt: BigInt = lenght(1) // error: unknown name `lenght`; did you mean `length`?
  def unimported(xs: List[Int]) = xs
  def member(o: Option[Int]) = o.isEmtpy // error: `Option[Int]` has no member `isEmtpy`; did you mean `isEmpty`?
  def condition(x: Int): Int = if (x) 1 else 0 // error: expected `Boolean`, found `Int`
  def narrowed(x: Long): Int = x // error: expected `Int`, found `Long`
  def large: Int = 2147483648 // error: too large for an `Int`
  def rigid[A, B](a: A): B = a // error: expected `B`, found `A`
  def invariant(o: Option[Some[Int]]): Option[Option[Int]] = o // error: type mismatch
  def unrelated(x: Int, p: Boolean) = x == p // error: cannot be compared
  def missing = length() // error: needs an argument for its parameter `x`
  def surplus = length(1, 2) // error: takes 1 argument, not 2
  def twice = length(1, x = 2) // error: the parameter `x` is given twice
  def constant(x: Int): Unit = x = 1 // error: it is not a `var`
  def untyped = x => x // error: the type of the parameter `x` cannot be inferred
  def recursive(n: Int) = recursive(n) // error: `recursive` is recursive, so its result type must be written
  def postcondition(x: Int): Int = x ensuring (r => r + 1) // error: expected `Boolean`, found `Int`
  def arity(o: Option[Int]) = o match { case Some(a, b) => a } // error: `Some` has 1 field, but this pattern has 2
  def companion(o: Option[Int]) = o match { case None => 0 } // error: its pattern is `None(..)`
  def impossible(o: Option[Int]) = o match { case _: Boolean => 0 } // error: cannot be a `Boolean`
  def nothing: String = null // error: `null` is not supported
  def caught: Int = try 1 finally () // error: `try` is not supported
  def identical(a: Option[Int]) = a eq a // error: `eq` is not supported
  case class Many(xs: Int*) // error: a repeated parameter of a class is not supported
  def higher[F[_]](x: F[Int]) = x // error: a higher-kinded type parameter is not supported
  def bounded[T <: Option[Int]](x: T) = x
  def unbounded = bounded[Int](1) // error: outside the bounds
  def looping(n: Int = looping()): Int = n // error: a default argument that needs itself
  def looped = looping()

  def early: Int = {
    val a: Int = b // error: `b` is used before its definition
    val b: Int = 1
    a
  }
  def across: Int = {
    val a: Int = later // error: `later` is used before a value
    def later: Int = a
    a
  }
  def duplicate: Int = {
    val y = 1
    val y = 2 // error: `y` is already defined
    y
  }

  case class Rate(percent: BigInt)
  implicit def low: Rate = Rate(1)
  implicit def high: Rate = Rate(9)
  def ambiguous = implicitly[Rate] // error: both `low` and `high` could be the implicit `Rate`
  def absent = implicitly[Boolean] // error: needs an implicit value of type `Boolean`

  case class Grow[T]()
  implicit def grow[T](implicit larger: Grow[Grow[T]]): Grow[T] = Grow()
  def diverging = implicitly[Grow[Int]] // error: exceeds the limit
}
