// expect: rejected
import stainless.covcollection._

case class Row[T <: List[Any]](cells: T) {
  def isBlank: Boolean = cells.isEmpty
}

def run(cells: List[BigInt]): Boolean = Row[List[BigInt]](cells).isBlank // error: meets its bound only by variance
