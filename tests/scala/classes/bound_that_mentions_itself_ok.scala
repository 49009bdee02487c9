// expect: valid
trait Ranked[T <: Ranked[T]] {
  def beats(other: T): Boolean
}

def better[T <: Ranked[T]](a: T, b: T): T = {
  if (a.beats(b)) a else b
}.ensuring(best => a.beats(b) || best == b)
