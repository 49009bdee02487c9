// expect: valid
import stainless.lang._

case class Counter(var n: BigInt)
case class Shelf(items: Array[Counter]) {
  def at(i: Int): Counter = {
    require(0 <= i && i < items.length)
    items(i)
  }
}

def run(shelf: Shelf): Unit = {
  require(shelf.items.length > 1)
  val item = shelf.at(1)
  item.n = 3
  assert(shelf.items(1).n == 3)
}
