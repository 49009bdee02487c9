package scala

import stainless.annotation.wrapping
import stainless.lang.decreases

final class Range private[scala] (val start: Int, val end: Int, val step: Int, val isInclusive: Boolean)
    extends IndexedSeq[Int] with runtime.AnyRange {
  require(step != 0)

  def by(step: Int): Range = { require(step != 0); new Range(start, end, step, isInclusive) }

  def reverse: Range = {
    require(step != Int.MinValue)
    if (isEmpty) this else new Range(last, start, -step, true)
  }

  override def toString: String = {
    val lands = (BigInt(end) - start) % step == 0
    val kind = if (isEmpty) "empty " else if (lands) "" else "inexact "
    s"${kind}Range $start ${if (isInclusive) "to" else "until"} $end${if (step == 1) "" else s" by $step"}"
  }

  // include range with A = Int, narrowed = n.toInt, hasRoom = step != Int.MinValue
}

object Range {
  def apply(start: Int, end: Int): Range = new Range(start, end, 1, false)
  def apply(start: Int, end: Int, step: Int): Range = { require(step != 0); new Range(start, end, step, false) }
  def inclusive(start: Int, end: Int): Range = new Range(start, end, 1, true)
  def inclusive(start: Int, end: Int, step: Int): Range = { require(step != 0); new Range(start, end, step, true) }
}
