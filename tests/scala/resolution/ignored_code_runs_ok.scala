// expect: valid
// Code under `@ignore` still overrides, wins overloading, and initialises.
import stainless.annotation._

object Program {
  sealed abstract class Shape { def sides: Int = 1 }
  case class Dot() extends Shape { @ignore def label: Int = 0 }
  case class Line() { @ignore def slope: BigInt = BigInt(1) / 0 }
  def scale(n: Long): Int = 1
  @ignore def scale(n: String): Int = 2
  def test(): Int = scale(1)
}
