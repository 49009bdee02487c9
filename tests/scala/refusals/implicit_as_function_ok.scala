// expect: valid
// why: scalac makes a function of an implicit method, and applies a context function to find an implicit.
object Method {
  implicit val a: () => Int = () => 1
  def picked: Int = { implicit def b(): Int = 2; b() }
  def claim(): Unit = assert(picked == 2)
}

object Supplied {
  case class W(n: Int)
  case class V(n: Int)
  given v: V = V(2)
  given a: W = W(1)
  def picked: Int = { given b: (V ?=> W) = W(summon[V].n); b.n }
  def claim(): Unit = assert(picked == 2)
}
