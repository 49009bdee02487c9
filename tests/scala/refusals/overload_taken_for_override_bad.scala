// expect: rejected
import scala.annotation.targetName

class Meter {
  def read[X](x: X): Int = 1
  def delay(x: => Int): Int = 1
  def scale(x: Int): Int = 1
}
class Texts extends Meter { // error: two overloads of `read`
  def read[X <: String](x: X): Int = 2 // error: needs `override`
}
class Inlined extends Meter { // error: two overloads of `delay`
  inline def delay(inline x: Int): Int = 2 // error: needs `override`
}
class Curried extends Meter { // error: two overloads of `scale`
  @targetName("scaleTwice") def scale(x: Int)(): Int = 2 // error: needs `override`
}

trait Pen { class Ink }
object Red extends Pen
object Blue extends Pen
trait Warm { def mix(ink: Red.Ink): Int = 1 }
trait Cold { def mix(ink: Blue.Ink): Int = 2 }
class Palette extends Warm with Cold // error: needs `override`
