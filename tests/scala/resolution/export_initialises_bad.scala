// expect: rejected
// why: A use of an exported member initialises the exporting object, which reads `size` before it is set.

object Source { def one: BigInt = 1; case class Item() }

object Calling {
  val first: BigInt = Facade.one // error: size
  val size: BigInt = 2
}
object Facade { export Source.one; val copy: BigInt = Calling.size }

object Building {
  val first: Source.Item = Factory.Item() // error: size
  val size: BigInt = 2
}
object Factory { export Source.Item; val copy: BigInt = Building.size }
