// expect: invalid
// confirmed: true
// Building the input is what fails.
object Ratios {
  case class Ratio(above: BigInt, below: BigInt) {
    val whole: BigInt = above / below // fails: division by zero
  }
}
