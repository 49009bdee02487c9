// expect: valid
// why: a name that no subclass adds to means the same at every type
object GeneratedMemberBelow {
  def pick[T](value: T, use: T => Int): T = value

  sealed trait Coin { def +(more: Int): Penny = Penny(more); def copy(any: Any): Int = 1; def weigh(any: Any): Int = 1 }
  object Scales { def weigh(grams: Int): Int = 2 }
  object Extras { extension (coin: Coin) def extra: Int = 1 }
  case class Penny(year: Int) extends Coin {
    def ==(other: Penny): Boolean = false
    def ->(other: Int): Int = 2
    def +=(more: Int): Unit = ()
    def ensuring(holds: Boolean): Coin = this
    def shine: Int = 2
    export Scales.weigh
  }
  def found = pick(Penny(2), (_: Coin) => 0)

  def extended = { import Extras.extra; assert(found.extra == 1) }
  def added = assert((found + 3).year == 3)
  def own = assert((Penny(2) -> 1) == 2 && Penny(2).shine == 2)
}
