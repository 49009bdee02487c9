// expect: valid
// A class keeps the type argument that its parent does not show.
import stainless.collection._

object HiddenArgument {
  trait Printable
  case class Stack[T](items: List[T]) extends Printable {
    def push(x: T): Stack[T] = Stack(x :: items)
    def top: T = { require(items.nonEmpty); items.head }
  }
  case class Tagged[+T](value: T) extends Printable

  def pushed[T](stack: Stack[T], x: T): Unit = assert(stack.push(x).top == x)
  def untag[T](tagged: Tagged[T]): T = tagged.value
  def number(p: Printable): BigInt = p match {
    case Tagged(n: BigInt) => n
    case _ => untag(Tagged(BigInt(1)))
  }
}
