// expect: invalid
// why: A method that overrides another only where both are mixed in has its own precondition there.
object Shares {
  sealed trait Cake {
    def each(people: BigInt): BigInt = {
      val least = BigInt(1)
      require(people >= least)
      12 / people
    }
  }
  sealed trait Tart extends Cake { override def each(people: BigInt): BigInt = { require(people > 0); 6 / people } }
  case class Party() extends Tart with Even
  sealed trait Even extends Cake {
    override def each(people: BigInt): BigInt = {
      require(people != 0)
      8 / people
    }
  }

  def serve(): Unit = assert((Party(): Tart).each(0) == 4) // fails: precondition
}
