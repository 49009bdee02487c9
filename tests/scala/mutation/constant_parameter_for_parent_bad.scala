// expect: rejected
// why: A class with state may give its parent a parameter only if that cannot change.
import scala.reflect.ClassTag
import stainless.annotation._

object Stores {
  @mutable
  sealed abstract class Store[V: ClassTag](val limit: BigInt) { def used: BigInt }

  case class Shelf[V: ClassTag](var places: BigInt, var items: BigInt) extends Store[V](places) { // error: passing an argument that involves mutable state to
    def used: BigInt = items
  }

  def fill(shelf: Shelf[Int]): Unit = {
    shelf.items = shelf.limit
  }.ensuring(_ => shelf.used == shelf.places)
}
