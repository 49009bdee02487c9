// expect: rejected
// scalac narrows any constant that fits, before it tries an extension or a conversion.
import scala.language.implicitConversions

object Program {
  case class Port() {
    def send(b: Byte): Int = 1
    def show(c: Char): Int = 1
  }
  extension (port: Port) {
    def send(n: Int): Int = 2
    def show(n: Int): Int = 2
  }
  final val Letter = 65
  def folded(): Unit = assert(Port().send(1 + 1) == 2) // error: a constant other than an `Int` literal, which
  def ascribed(): Unit = assert(Port().send((1: Int) + 1) == 2) // error: a constant other than an `Int` literal
  def named(): Unit = assert(Port().show(Letter) == 2) // error: a constant other than an `Int` literal, which
  object Converted {
    implicit def nine(n: Int): Byte = 9
    def byte(): Unit = { val b: Byte = 1 + 1; assert(b == 9) } // error: a constant other than an `Int` literal, which
  }
}
