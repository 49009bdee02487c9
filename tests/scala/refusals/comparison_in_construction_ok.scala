// expect: valid
// why: Initialisers, parent arguments and texts may compare case classes.
import stainless.lang._

object Program {
  case class Item()

  class Checked[T](make: () => T) { val isSteady: Boolean = make() == make() }
  def byValue(): Unit = { new Checked[Item](() => new Item()); () }

  abstract class Verdict(val same: Boolean)
  class Pair[T](left: T, right: T) extends Verdict(left == right)
  def byParent(): Unit = assert(new Pair[Item](new Item(), new Item()).same)

  case class Shown[T](left: T, right: T) { override def toString: String = if (left == right) "same" else "other" }
  def byText(): Unit = println(Shown(new Item(), new Item()))
}
