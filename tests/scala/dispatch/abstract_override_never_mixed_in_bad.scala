// expect: rejected
// why: No class gives the method a `super`, so its body could not be verified.
object Filters {
  trait Source { def next: BigInt }
  trait Share extends Source { abstract override def next: BigInt = 12 / super.next } // error: `Filters.Share.next` is verified in each class that gives
}
