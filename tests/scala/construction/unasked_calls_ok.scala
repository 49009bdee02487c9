// expect: valid
// why: These methods cannot fail, and print only the parts of their values.
import stainless.lang._
import stainless.collection._

case class Key(n: Int) { override def hashCode: Int = if (n > 0) 10 / n else 0 }
def hasKey: Boolean = (Set(Key(1)) + Key(0)).contains(Key(1)).holds

case class Box[T](value: T) { override def toString: String = show(value) }
def show[T](value: T): String = s"<$value>"
def boxes: String = Box(Box(1)).toString

sealed trait Term
case class Atom(name: String) extends Term { override def toString: String = name }
case class Sum(left: Term, right: Term) extends Term { override def toString: String = s"($left + $right)" }
case class Call(args: List[Term]) extends Term {
  override def toString: String = args.foldLeft("")((text, arg) => s"$text $arg")
}
