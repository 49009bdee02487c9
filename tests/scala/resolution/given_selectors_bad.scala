// expect: invalid
// why: `given` imports and exports only the names of givens of the types asked for, and `*` all other names

object Near {
  given size: Int = 1
  given flag: Boolean = true
  implicit val old: Long = 1L
  def flag(x: Int): Int = 1
  class size { def value: Int = 1 }
}

object Far {
  val size: Int = 2
  val old: Long = 2L
  def flag(x: Int): Int = 2
  class size { def value: Int = 2 }
}

object Flags { export Near.{given Boolean} }

import Far.*

object ByType {
  import Near.{given Boolean}
  def term(): Unit = assert(size == 1) // fails: body assertion
}

object AllGivens {
  import Near.given
  def oldStyle(): Unit = assert(old == 1) // fails: body assertion
  def ofType(): Unit = assert(new size().value == 1) // fails: body assertion
}

object NoGivens {
  import Near.*
  def overload(): Unit = assert(flag(0) == 2) // fails: body assertion
}

object Exported {
  import Flags.{*, given}
  def term(): Unit = assert(size == 1) // fails: body assertion
  def ofType(): Unit = assert(new size().value == 1) // fails: body assertion
}
