// expect: rejected
// why: scalac converts a value, or takes another given or overload, to meet a union or `Product`
object NarrowerExpectedType {
  case class Note(pitch: Int)
  case class Slot[T](value: T)
  def same[T](value: T): T = value
  def stored[T](using slot: Slot[T]): T = slot.value
  def product[T <: Product](value: T): T = value
  def play(pitch: Int): Int = 1
  def play(any: Any): Note = Note(1)

  object Converted {
    implicit def toNote(pitch: Int): Note = Note(pitch)
    def marker(pitch: Int): Product = pitch // error: scalac may know more exactly
    def union(pitch: Int): Note | String = pitch // error: scalac may know more exactly
    def inside(pitch: Int): Slot[Product] = same(Slot(pitch)) // error: scalac may know more exactly
    def bounded(pitch: Int) = product(pitch) // error: scalac may know more exactly
  }
  object Found {
    given Slot[Note] = Slot(Note(1))
    def marker(using Slot[Int]): Product = stored // error: scalac may know more exactly
    def written(using Slot[Int]) = same[Note | String](stored) // error: scalac may know more exactly
  }
  def branch(loud: Boolean): Product = same(if (loud) play(1) else Note(2)) // error: scalac may know more exactly
  def cases(loud: Boolean): Note | String = same(loud match { case true => play(1); case _ => "" }) // error: scalac may know more exactly
}
