package java.lang

type String = scala.String
