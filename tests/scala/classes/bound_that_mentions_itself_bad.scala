// expect: rejected
trait Ranked[T] {
  def beats(other: T): Boolean
}

def better[T <: Ranked[T]](a: T, b: T): T = if (a.beats(b)) a else b // error: using a value as the bound
