// expect: valid
// why: a value that has the narrower type needs no conversion, and a receiver or a `val` has no expected type
object NarrowerExpectedType {
  case class Note(pitch: Int)
  case class Slot[T](value: T)
  def same[T](value: T): T = value
  def stored[T](using slot: Slot[T]): T = slot.value
  def product[T <: Product](value: T): T = value
  def play(pitch: Int): Int = 1
  def play(any: Any): Note = Note(1)

  implicit def toNote(pitch: Int): Note = Note(pitch)
  def marker(note: Note): Product = note
  def union(note: Note): Note | String = same(note)
  def found(using slot: Slot[Note]): Product = stored
  def alone: Product = { val pitch = play(1); assert(pitch == 1); Note(play(1) + 1) }
}
