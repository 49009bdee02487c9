// expect: rejected
// why: a subclass may have a member that replaces a built-in one, a conversion, an extension or syntax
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

  def compared = found == Penny(2) // error: scalac may know more exactly
  def paired = found -> 1 // error: scalac may know more exactly
  def promised = found.ensuring(true) // error: scalac may know more exactly
  def converted = { implicit def asPenny(coin: Coin): Penny = Penny(1); found.year } // error: scalac may know more exactly
  def renamed = { import Extras.{extra => shine}; found.shine } // error: scalac may know more exactly
  def added = { var coin = found; coin += 1 } // error: scalac may know more exactly
  def copied = found.copy(1) // error: scalac may know more exactly
  def exported = found.weigh(1) // error: scalac may know more exactly
}
