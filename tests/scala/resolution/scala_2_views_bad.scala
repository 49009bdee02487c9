// expect: invalid
// flags: --scala=2
// why: Scala 2 widens a number before it looks for a conversion, and converts by implicit functions.
object Function {
  case class A(n: Int); object A { implicit def d(i: Int): A = A(2) }
  def picked: Int = { implicit val c: Int => A = _ => A(1); val a: A = 1; a.n }
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object Selection {
  case class W(n: Int)
  case class A(); object A { implicit def d(a: A): W = W(2) }
  def picked: Int = { implicit val c: A => W = _ => W(1); A().n }
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object WidensFirst {
  implicit def a(x: Int): Long = 7L
  def picked: Int = { val i = 1; val l: Long = i; l.toInt }
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object WidensForView {
  case class W(n: Int)
  implicit def a(x: Long): W = W(1)
  implicit def b(x: Any): W = W(2)
  def picked: Int = { val i = 1; val w: W = i; w.n }
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}
