// expect: invalid
// why: the result of a block or a case is converted with the implicits of that block.
object Defined {
  case class W(n: Int)
  implicit def outer(x: Int): W = W(1)
  def picked: Int = { val w: W = { implicit def inner(x: Int): W = W(2); 5 }; w.n }
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}

object Imported {
  case class W(n: Int)
  object C { implicit def outer(x: Int): W = W(2) }
  implicit def outer(x: Int): W = W(1)
  def g: W = { import C.outer; 5 }
  def picked: Int = g.n
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}

object InCase {
  case class W(n: Int)
  implicit def outer(x: Int): W = W(1)
  def g(i: Int): W = i match { case 0 => implicit def inner(x: Int): W = W(2); 5
    case _ => 3 }
  def picked: Int = g(0).n
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}

object ForOverload {
  case class W(n: Int)
  implicit def outer(x: Int): W = W(1)
  def g(w: W): Int = w.n
  def g(w: Boolean): Int = 7
  def picked: Int = g({ implicit def inner(x: Int): W = W(2); 5 })
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}
