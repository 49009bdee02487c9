// expect: valid
// why: `==` is structural in a function that only erased contracts use.
import stainless.lang._
import stainless.lang.StaticChecks._

object Lamps {
  def isLit(before: Array[Boolean], after: Array[Boolean]): Boolean =
    before.length > 0 && before.updated(0, true) == after // warning: only specifications use `isLit`

  def light(lamps: Array[Boolean]): Unit = {
    require(lamps.length > 0)
    lamps(0) = true
  }.ensuring(_ => isLit(old(lamps), lamps))
}
