package stainless.util

import stainless.annotation._
import stainless.lang._

/** A reading of the clock, in milliseconds. */
case class TimePoint(private val point: Int)

object TimePoint {
  @extern
  def now(): TimePoint = ???

  def elapsedMillis(first: TimePoint, second: TimePoint): Int = {
    require(0 <= first.point && first.point <= second.point)
    second.point - first.point
  }
}
