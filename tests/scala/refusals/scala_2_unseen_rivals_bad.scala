// expect: rejected
// flags: --scala=2
// why: Scala 2 inserts `()`, skips a later implicit with no type, and may convert each branch.
object InsertedUnit {
  class K { def m(x: Any): Int = 1 }
  implicit class Rich(k: K) { def m(): Int = 2 }
  def picked: Int = (new K).m() // error: may pass `()`
  def claim(): Unit = assert(picked != 1)
}

object LaterImplicit {
  case class TC(n: Int)
  object TC { implicit val usual: TC = TC(2) }
  def picked: Int = { import Later._; implicitly[TC].n } // error: may or may not find
  def claim(): Unit = assert(picked == 1)
  object Later { implicit def late = TC(1) }
}

object Branches {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  case class W(n: Int)
  implicit def ofCat(x: Cat): W = W(1)
  implicit def ofAnimal(x: Animal): W = W(2)
  def f(w: W, y: Int): Int = w.n
  def f(w: W, y: Boolean): Int = 0
  def yes: Boolean = true
  def picked: Int = f(if (yes) Cat() else Dog(), 1) // error: versions of Scala 2 do differently
  def claim(): Unit = assert(picked != 1)
}
