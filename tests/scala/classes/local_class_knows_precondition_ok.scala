// expect: valid
import stainless.collection._

trait Source[T] {
  def get: T
}

def first[T](items: List[T]): Source[T] = {
  require(items.size > 0)
  new Source[T] {
    def get: T = items.head
  }
}
