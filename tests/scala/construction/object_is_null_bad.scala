// expect: rejected
// why: The name of an object stands for `null` while its superclass is built.
sealed abstract class Side(val opposite: Side)
case object Port extends Side(Starboard) // error: may use `Port`
case object Starboard extends Side(Port) // error: may use `Starboard`

sealed abstract class Coin {
  val worth: Int = this match { case Penny => 1; case _ => 5 } // error: may use `Penny`
}
case object Penny extends Coin
