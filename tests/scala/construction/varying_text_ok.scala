// expect: valid
// why: A `toString` that shows an address may be printed, and a steady one gives equal texts.
import stainless.lang._

object Program {
  class Plain
  case class Noisy(n: Int) { override def toString: String = new Plain().toString }
  def show(): Unit = println(Some(Noisy(1)))

  case class Name(n: Int) { override def toString: String = "name" }
  def own(): Unit = assert(Some(Name(1)).toString == Some(Name(1)).toString)

  case class Failed(n: Int)
  def message(): Unit = assert(Failed(1).toString == Failed(1).toString)

  object Marker
  def marker(): String = { Marker.toString }
  def local(): Unit = assert(marker() == marker())
}
