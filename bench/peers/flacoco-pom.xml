<!-- Names flacoco's jars, so that Maven can fetch them. Nothing is built. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.faultline</groupId>
  <artifactId>bench-flacoco</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>com.github.spoonlabs</groupId><artifactId>flacoco</artifactId><version>1.0.6</version>
      <!-- This old ASM would hide the one that JaCoCo needs. -->
      <exclusions><exclusion><groupId>asm</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
  </dependencies>
</project>
