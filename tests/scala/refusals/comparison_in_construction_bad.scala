// expect: rejected
// why: Initialisers, parent arguments and texts compare though no call names them.
import stainless.lang._

object Program {
  class Item()

  class Checked[T](make: () => T) { val isSteady: Boolean = make() == make() }
  def byValue(): Unit = { new Checked[Item](() => new Item()); () } // error: in generic code

  abstract class Verdict(val same: Boolean)
  class Pair[T](left: T, right: T) extends Verdict(left == right)
  def byParent(): Unit = assert(new Pair[Item](new Item(), new Item()).same) // error: in generic code

  case class Shown[T](left: T, right: T) { override def toString: String = if (left == right) "same" else "other" }
  def byText(): Unit = println(Shown(new Item(), new Item())) // error: in generic code
}
