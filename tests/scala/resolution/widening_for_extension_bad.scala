// expect: invalid
// why: an extension inside a given takes a widened receiver only if that is a literal.
object Literal {
  trait A { extension (x: Long) def go: Int = 1 }
  trait B { extension (x: Int) def go: Int = 2 }
  given b: B = new B {}
  def picked: Int = { given a: A = new A {}; 1.go }
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object Variable {
  trait A { extension (x: Long) def go: Int = 1 }
  trait B { extension (x: Int) def go: Int = 2 }
  given b: B = new B {}
  def picked: Int = { given a: A = new A {}; val i = 1; i.go }
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}

object Unbounded {
  trait A { extension (x: BigInt) def go: Int = 1 }
  trait B { extension (x: Int) def go: Int = 2 }
  given b: B = new B {}
  def picked: Int = { given a: A = new A {}; 1.go }
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}

object NoConstant {
  implicit def a(x: Int): Long = 7
  def picked: Int = { val s: Long = identity[Int](1); s.toInt }
  def claim(): Unit = assert(picked != 7) // fails: body assertion
}
