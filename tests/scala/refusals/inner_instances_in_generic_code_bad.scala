// expect: rejected
// why: Outside, the instances that generic code compares may belong to different outer ones.
import stainless.lang._

object Program {
  def same[T](left: T, right: T): Boolean = left == right
  case class Game() {
    case class Piece()
    def piece: Piece = Piece()
    def inside(): Unit = assert(same(piece, piece) && Set(piece).contains(piece))
  }
  def outside(): Unit = assert(same(Game().piece, Game().piece)) // error: different instances of `Game`
}
