// expect: rejected
// flags: --keep-going
import stainless.annotation._

case class Even(n: Int) {
  require(n % 2 == zero) // error: `zero` // aside: has an error
}
def odd: Even = Even(1) // aside: depends on `Even`

def isSmall(n: Int): Boolean = missing // error: `missing` // aside: has an error
case class Small(n: Int) { require(isSmall(n)) } // aside: depends on `isSmall`
def large: Small = Small(1000) // aside: depends on `Small`

case class Sorted(low: Int, high: Int) { // aside: depends on `Sorted.inOrder`
  @invariant def inOrder: Boolaen = low <= high // error: `Boolaen` // aside: has an error
}
def reversed: Sorted = Sorted(2, 1) // aside: depends on `Sorted`

object Table {
  val width: Int = missing // error: `missing` // aside: has an error
  def height: Int = 3 // aside: depends on `Table.width`
  object Legs { def count(n: Int): Int = 4 / n } // fails: division by zero
}
def tall(): Unit = assert(Table.height == 3) // aside: depends on `Table.height`

object Chair {
  lazy val width: Int = missing // error: `missing` // aside: has an error
  def height(n: Int): Int = 3 / n // fails: division by zero
}
