// expect: invalid
// why: `==` is structural in a function that real code does not use.
import stainless.lang._
import stainless.lang.StaticChecks._

object Lamps {
  def isLit(before: Array[Boolean], after: Array[Boolean]): Boolean =
    before.length > 0 && before.updated(0, true) == after

  def light(lamps: Array[Boolean]): Unit = {
    require(lamps.length > 0)
    lamps(0) = true // fails: postcondition
  }.ensuring(_ => isLit(old(lamps), lamps))

  def stays(lamps: Array[Boolean]): Boolean = isLit(lamps, lamps)
}
