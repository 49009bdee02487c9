// expect: rejected
// flags: --keep-going
object Bodies {
  def pick(x: Any): Int = 1
  def pick(x: Int): Int = missing // error: `missing` // aside: has an error
  def meantTheBroken(): Unit = assert(pick(0) == 1) // aside: depends on `Bodies.pick`
  def meantTheOther(): Unit = assert(pick(true) == 2) // fails: body assertion
}

object Signatures {
  def take(x: Any): Int = 1
  def take(x: Itn): Int = 2 // error: `Itn` // aside: has an error
  def mayMeanIt(): Unit = assert(take(0) == 1) // aside: may depend on `Signatures.take`
  def hold(x: Any): Int = 1
  def hold(x: Int,, y): Int = 2 // error: syntax error // aside: has an error
  def mayMeanThat(): Unit = assert(hold(0) == 1) // aside: may depend on `Signatures.hold`
}

object Elsewhere {
  import Signatures.{take => grab}
  def renamed(): Unit = assert(grab(0) == 1) // aside: may depend on `Signatures.take`
  def qualified(): Unit = assert(Signatures.hold(0) == 1) // aside: may depend on `Signatures.hold`
}
