// expect: valid
// why: A class with state may give its parent a parameter that cannot change.
import scala.reflect.ClassTag
import stainless.annotation._

object Stores {
  @mutable
  sealed abstract class Store[V: ClassTag](val limit: BigInt) { def used: BigInt }

  case class Shelf[V: ClassTag](places: BigInt, var items: BigInt) extends Store[V](places) {
    def used: BigInt = items
  }

  def fill(shelf: Shelf[Int]): Unit = {
    shelf.items = shelf.limit
  }.ensuring(_ => shelf.used == shelf.places)
}
