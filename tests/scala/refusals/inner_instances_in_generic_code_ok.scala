// expect: valid
// why: Inside its outer class, generic code may compare an inner case class.
import stainless.lang._

object Program {
  def same[T](left: T, right: T): Boolean = left == right
  case class Game() {
    case class Piece()
    def piece: Piece = Piece()
    def inside(): Unit = assert(same(piece, piece) && Set(piece).contains(piece))
  }
}
