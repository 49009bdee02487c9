// expect: rejected
// Braces with only declarations after a result type refine that type.
object Program {
  sealed trait Holder
  sealed trait Source { def get: Holder { def size: Int } } // error: is not supported
}
