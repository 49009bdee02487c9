// expect: invalid
// why: a function implements the method of an open class with no parameters, and is converted to any other.
object Sealed {
  sealed trait S { def run(x: Int): Int }
  case class Impl() extends S { def run(x: Int): Int = 7 }
  implicit def conv(f: Int => Int): S = Impl()
  def picked: Int = { val s: S = (x: Int) => x; s.run(1) }
  def claim(): Unit = assert(picked != 7) // fails: body assertion
}

object WithParameters {
  abstract class S(val k: Int) { def run(x: Int): Int }
  case class Impl() extends S(1) { def run(x: Int): Int = 7 }
  implicit def conv(f: Int => Int): S = Impl()
  def picked: Int = { val s: S = (x: Int) => x; s.run(1) }
  def claim(): Unit = assert(picked != 7) // fails: body assertion
}

object Method {
  trait Op { def run(x: Int): Int }
  case class Impl() extends Op { def run(x: Int): Int = 7 }
  implicit def conv(f: Long => Int): Op = Impl()
  def id(x: Long): Int = 1
  def picked: Int = { val s: Op = id; s.run(1) }
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object Receiver {
  trait Op { def run(x: Int): Int }
  extension (o: Op) def go: Int = 1
  implicit class Rich(f: Int => Int) { def go: Int = 2 }
  def picked: Int = ((x: Int) => x).go
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object Overloaded {
  trait Op { def run(x: Int): Int }
  def f: Int = 1
  def f(x: Int): Int = 2
  def run(o: Op): Int = o.run(0)
  case class Impl(n: Int) extends Op { def run(x: Int): Int = n }
  implicit def c(n: Int): Op = Impl(n)
  def picked: Int = run(f)
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}
