// expect: valid
// why: A use of an exported member initialises the exporting object, which here reads only what is set.

object Source { def one: BigInt = 1; case class Item() }

object Calling {
  val size: BigInt = 2
  val first: BigInt = Facade.one
}
object Facade { export Source.one; val copy: BigInt = Calling.size }

object Building {
  val size: BigInt = 2
  val first: Source.Item = Factory.Item()
}
object Factory { export Source.Item; val copy: BigInt = Building.size }
