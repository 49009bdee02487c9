// expect: rejected
class Box(val width: Int = 1)
object Box { val seen: Int = ByDefault.size }
class Crate extends Box
object ByDefault {
  val first = new Crate // error: before it is initialised
  val size: Int = 5
}

trait Tools { class Saw; class Drill }
object Shed extends Tools { val seen: Int = ByPrefix.size }
object ByPrefix {
  val first = new Shed.Saw // error: before it is initialised
  val size: Int = 5
}

object Garage extends Tools { val seen: Int = ByParent.size }
class Driver extends Garage.Drill
object ByParent {
  val first = new Driver // error: before it is initialised
  val size: Int = 5
}

trait Light
class Torch extends Light
object Sun extends Light { val seen: Int = ByTest.size }
object ByTest {
  val first = (new Torch: Light).isInstanceOf[Sun.type] // error: before it is initialised
  val size: Int = 5
}

class House {
  object Attic { class Trunk; val seen: Int = size }
  class Chest extends Attic.Trunk
  val first = new Chest // error: before it is initialised
  val size: Int = 5
}
