<!-- Keeps the search for a Docker engine quiet. The shop itself runs in another process. -->
<configuration>
    <root level="OFF"/>
</configuration>
