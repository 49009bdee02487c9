package scala.annotation

final class tailrec
final class nowarn
final class switch
final class unused
final class targetName
final class implicitNotFound
