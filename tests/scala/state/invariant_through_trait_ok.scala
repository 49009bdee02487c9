// expect: valid
// why: The write through the trait keeps the invariant of each class.
import stainless.lang._

object InvariantThroughTrait {
  sealed trait Level { var height: BigInt }
  case class Floor(var height: BigInt) extends Level { require(height >= 0) }
  case class Cellar(var height: BigInt) extends Level
  def move(level: Level): Unit = level.height += 1
}
