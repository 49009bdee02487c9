// expect: invalid
// why: `super` in a trait follows the order in which each class mixes its traits in.
object Fares {
  trait Fare[T] {
    def of(rider: T, zones: BigInt): BigInt = { require(zones > 0); zones }.ensuring(_ > 0)
  }
  trait Night[T] extends Fare[T] {
    override def of(rider: T, zones: BigInt): BigInt = { require(zones > 0); super.of(rider, zones) * 2 }.ensuring(_ > 0)
  }
  trait Bike[T] extends Fare[T] {
    override def of(rider: T, zones: BigInt): BigInt = { require(zones > 0); super.of(rider, zones) + 3 }.ensuring(_ > 0)
  }
  trait Late[T] extends Night[T] {
    override def of(rider: T, zones: BigInt): BigInt = { require(zones > 0); super.of(rider, zones) * 10 }.ensuring(_ > 0)
  }

  case class City() extends Night[Int] with Bike[Int]
  case class Country[T]() extends Bike[T] with Late[T] {
    override def of(rider: T, zones: BigInt): BigInt = { require(zones > 0); super.of(rider, zones) + 1 }.ensuring(_ > 0)
  }

  def city(): Unit = assert(City().of(7, 1) == 4) // fails: body assertion

  def country(): Unit = assert((Country[Boolean](): Fare[Boolean]).of(true, 1) == 21) // fails: body assertion
}
