// expect: invalid
// A member that is private is not inherited, and one that is out of reach is no overload.
object Program {
  sealed abstract class Base {
    private[this] def own: Int = 1
    private def secret: Int = 1
    def viaOwn: Int = own
    protected def guarded(n: Int): Int = 1
    def guarded(n: Long): Int = 2
  }
  object Base {
    def secret: Int = 2
    case class Child() extends Base {
      def own: Int = 2
      def viaSecret: Int = secret
    }
  }
  object Vault {
    private[Vault] def open(n: Int): Int = 1
    def open(n: Long): Int = 2
  }
  def own(): Unit = assert(Base.Child().viaOwn == 2) // fails: body assertion
  def secret(): Unit = assert(Base.Child().viaSecret == 1) // fails: body assertion
  def guarded(): Unit = assert(Base.Child().guarded(0) == 1) // fails: body assertion
  def qualified(): Unit = assert(Vault.open(0) == 1) // fails: body assertion
}
