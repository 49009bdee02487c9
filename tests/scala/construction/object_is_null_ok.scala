// expect: valid
sealed abstract class Side(other: => Side) { def opposite: Side = other }
case object Port extends Side(Starboard)
case object Starboard extends Side(Port)

sealed trait Coin {
  val worth: Int = this match { case Penny => 1; case _ => 5 }
}
case object Penny extends Coin

def check(): Unit = assert(Port.opposite.opposite == Port && Penny.worth == 1)
