// expect: valid
// scalac refuses: `Fine.width` has no `override`, since `???` declares a member abstract only here and in Stainless
class Meter[Y] { def read[X <: Y](x: X): Int = 1 }
class Texts extends Meter[String] { override def read[X <: String](x: X): Int = 2 }

trait Warm { def mix: Int = 1 }
trait Cold { def mix: Int = 2 }
class Palette extends Warm with Cold { override def mix: Int = 3 }

sealed trait Brush { def width: Int = ??? }
case class Fine() extends Brush { def width: Int = 1 }

def mixed(): Unit = assert((new Palette: Warm).mix == 3)
