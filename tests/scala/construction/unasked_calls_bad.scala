// expect: rejected
// why: Printing and hashing call these methods where no call is written.
import stainless.lang._
import stainless.annotation._
import stainless.collection._

case class Key(n: Int) {
  override def hashCode: Int = { require(n != 0); 10 / n } // error: cannot have a precondition
}
case class Holder[T](value: T)
def single[T](key: T): Set[T] = Set(key)
def keys: Set[Holder[Key]] = single(Holder(Key(0)))

case class Echo(n: Int) {
  override def toString: String = show(List(this)) // error: may then never end
}
def show[T](value: T): String = s"<$value>"

case class Plain(n: Int) {
  @ignore override def toString: String = (1 / n).toString // error: cannot be under `@ignore`
}
def text: String = Holder(Plain(0)).toString

class Tagged(val n: Int) {
  override def hashCode: Int = { require(n > 0); n } // error: cannot have a precondition
}
def tag: String = s"${new Tagged(0)}"
