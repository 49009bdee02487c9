package scala.runtime

object RichBoolean {
  extension (x: Boolean) {
    def compare(that: Boolean): Int = if (x == that) 0 else if (x) 1 else -1
    def compareTo(that: Boolean): Int = if (x == that) 0 else if (x) 1 else -1
  }
}
