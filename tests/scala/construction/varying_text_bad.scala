// expect: invalid
// why: A text that holds an address or a message is not a function of the value.
import stainless.lang._

object Program {
  class Plain
  case class Noisy(n: Int) { override def toString: String = new Plain().toString }
  def show(): Unit = println(Some(Noisy(1)))

  case class Name(n: Int) { override def toString: String = Some(Noisy(n)).toString }
  def own(): Unit = assert(Some(Name(1)).toString == Some(Name(1)).toString) // fails: body assertion

  case class Failed(n: Int) extends RuntimeException(new Plain().toString)
  def message(): Unit = assert(Failed(1).toString == Failed(1).toString) // fails: body assertion

  def marker(): String = { object Marker; Marker.toString }
  def local(): Unit = assert(marker() == marker()) // fails: body assertion
}
