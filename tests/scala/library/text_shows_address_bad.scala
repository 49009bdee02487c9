// expect: invalid
// confirmed: false
import stainless.collection._

object Texts {
  class Plain(val n: Int)
  case class Holder(plain: Plain)

  def show[T](value: T): String = value.toString
  def showAny(value: Any): String = s"$value"

  def direct(): Unit = assert(new Plain(1).toString == new Plain(1).toString) // fails: body assertion
  def held(): Unit = assert(s"${List(Holder(new Plain(1)))}" == s"${List(Holder(new Plain(1)))}") // fails: body assertion
  def generic(): Unit = assert(show(new Plain(1)) == show(new Plain(1))) // fails: body assertion
  def boxed(): Unit = assert(showAny(new Plain(1)) == showAny(new Plain(1))) // fails: body assertion
}
