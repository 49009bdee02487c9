// expect: rejected
// flags: --scala=2
// Scala 2 prefers a more specific implicit to a nearer one, and infers the type of an override from its body.
object Program {
  case class Key[+T](n: Int)
  implicit val outer: Key[Int] = Key(2)
  def read(implicit key: Key[Any]): Int = key.n
  def nested(): Unit = {
    implicit val inner: Key[Any] = Key(1)
    assert(read == 1) // error: a choice between `inner` and a better implicit
  }
  sealed abstract class Base { def v: Any }
  case class Child() extends Base { override def v = 2 }
  def kind(x: Any): Int = 1
  def kind(x: Int): Int = 2
  def overriding(): Unit = assert(kind(Child().v) == 1) // error: a choice of `kind` that depends on a
}
