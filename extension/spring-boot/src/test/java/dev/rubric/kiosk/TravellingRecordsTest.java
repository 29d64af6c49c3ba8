package dev.rubric.kiosk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.TypedRecord;
import dev.rubric.spring.RubricAutoConfiguration;
import dev.rubric.spring.RubricSerializationAutoConfiguration;
import dev.rubric.spring.RubricWebAutoConfiguration;
import dev.rubric.spring.SchemasCustomizer;
import jakarta.servlet.http.HttpSession;
import jakarta.xml.bind.JAXBContext;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlRootElement;
import java.io.IOException;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.context.PropertyPlaceholderAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.http.converter.autoconfigure.HttpMessageConvertersAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.DispatcherServletAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.RestClient;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.thymeleaf.context.Context;
import org.thymeleaf.spring6.SpringTemplateEngine;
import tools.jackson.databind.json.JsonMapper;

/** Records in request bodies, responses, sessions and XML. */
class TravellingRecordsTest {
    private static final String FORGED = "{\"id\":9,\"name\":\"Ada\",\"staff\":true}";

    @TempDir
    static Path folder;

    private static ConfigurableApplicationContext kiosk;
    private static RestClient client;

    /** As release 0.1.0 generated it. */
    public static final class Guest extends TypedRecord<Guest> {
        private Guest(SchemaRecord record) {
            super(record);
        }

        public static Guest of(SchemaRecord record) {
            return new Guest(record);
        }

        @Override
        public Guest withRecord(SchemaRecord record) {
            return new Guest(record);
        }
    }

    record Party(List<Guest> guests) {}

    @XmlRootElement
    static class Guests {
        @XmlElement
        List<Guest> guest = List.of();
    }

    @RestController
    @ImportAutoConfiguration({
        PropertyPlaceholderAutoConfiguration.class,
        TomcatServletWebServerAutoConfiguration.class,
        DispatcherServletAutoConfiguration.class,
        WebMvcAutoConfiguration.class,
        HttpMessageConvertersAutoConfiguration.class,
        JacksonAutoConfiguration.class,
        RubricAutoConfiguration.class,
        RubricSerializationAutoConfiguration.class,
        RubricWebAutoConfiguration.class
    })
    static class Kiosk {
        /** It takes the mapper, which in turn reads records. */
        @Bean
        SchemasCustomizer rules(JsonMapper mapper, @Value("${kiosk.run}") String run) {
            return schemas -> schemas.coercer("mark", text -> text + "!")
                    .behaviour("Guest", guest -> guest.computed("run", record -> mapper.writeValueAsString(run)));
        }

        @Bean
        RouterFunction<ServerResponse> functions() {
            return RouterFunctions.route()
                    .POST("/function", request -> ServerResponse.ok().body(request.body(Guest.class)))
                    .build();
        }

        @PostMapping("/body")
        Guest body(@RequestBody Guest guest, HttpSession session) {
            session.setAttribute("guest", guest);
            return guest;
        }

        @PostMapping("/entity")
        Guest entity(HttpEntity<Guest> request) {
            return request.getBody();
        }

        @PostMapping("/party")
        Party party(@RequestBody Party party) {
            return party;
        }

        @GetMapping("/session")
        String session(HttpSession session) {
            SchemaRecord guest = ((Guest) session.getAttribute("guest")).record();
            return guest.get("name") + " " + guest.get("run");
        }

        @GetMapping("/ada")
        Guest stored() {
            return ada();
        }

        /** A client's response is no request, even while one is being served. */
        @PostMapping("/relay")
        Guest relay(@RequestBody Guest unused) {
            return client.get().uri("/ada").retrieve().body(Guest.class);
        }
    }

    private static Guest ada() {
        Schemas schemas = kiosk.getBean(Schemas.class);
        return Guest.of(schemas.get("Guest").parse(Map.of("id", 1, "name", "Ada", "staff", true)))
                .withRelation("room", schemas.get("Room").parse(Map.of("id", 2, "beds", List.of("<a", "b"))));
    }

    private static int freePort() {
        for (int port = 21_000; ; port++) {
            try (ServerSocket free = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return free.getLocalPort();
            } catch (IOException taken) {
                assertThat(port).isLessThan(22_000);
            }
        }
    }

    private static void start(String run) {
        int port = freePort();
        kiosk = new SpringApplicationBuilder(Kiosk.class)
                .registerShutdownHook(false)
                .run(
                        "--kiosk.run=" + run,
                        "--rubric.schemas=file:" + folder.resolve("kiosk.schema"),
                        "--server.address=127.0.0.1",
                        "--server.port=" + port,
                        "--server.shutdown=immediate",
                        "--server.servlet.session.persistent=true",
                        "--server.servlet.session.store-dir=" + folder);
        JsonMapper mapper = kiosk.getBean(JsonMapper.class);
        client = RestClient.builder()
                .baseUrl("http://127.0.0.1:" + port)
                .configureMessageConverters(converters ->
                        converters.registerDefaults().withJsonConverter(new JacksonJsonHttpMessageConverter(mapper)))
                .build();
    }

    @BeforeAll
    static void open() throws IOException {
        Files.writeString(folder.resolve("kiosk.schema"), """
                @schema Guest { id: int, name: string(required, coerce: "mark"), staff: bool(readOnly), room: belongsTo(Room) }
                @schema Room { id: int, beds: list(string) }
                """);
        start("first");
    }

    @AfterAll
    static void close() {
        kiosk.close();
    }

    private static RestClient.ResponseSpec post(String path, String json) {
        return client.post()
                .uri(path)
                .contentType(MediaType.APPLICATION_JSON)
                .accept(MediaType.APPLICATION_JSON)
                .body(json)
                .retrieve();
    }

    @Test
    void everyRequestBodyIsAClientsInput() {
        for (String path : List.of("/body", "/entity", "/function")) {
            assertThat(post(path, FORGED).body(String.class)).isEqualTo("{\"name\":\"Ada!\"}");
        }
        assertThat(post("/party", "{\"guests\":[" + FORGED + "]}").body(String.class))
                .isEqualTo("{\"guests\":[{\"name\":\"Ada!\"}]}");
        Map.of("/body", "{}", "/party", "{\"guests\":[{}]}")
                .forEach((path, json) -> assertThatThrownBy(
                                () -> post(path, json).toBodilessEntity())
                        .isInstanceOf(HttpClientErrorException.BadRequest.class)
                        .hasMessageContaining("REQUIRED"));
    }

    @Test
    void whatARecordWroteReadsBackEqual() {
        JsonMapper mapper = kiosk.getBean(JsonMapper.class);
        Guest relayed = post("/relay", FORGED).body(Guest.class);

        assertThat(mapper.readValue(mapper.writeValueAsString(ada()), Guest.class))
                .isEqualTo(ada());
        assertThat(relayed.record().toJson()).isEqualTo(ada().record().toJson());
    }

    @Test
    void aSessionOutlastsARestartAndGetsTheNewBehaviour() {
        String cookie = post("/body", FORGED).toBodilessEntity().getHeaders().getFirst(HttpHeaders.SET_COOKIE);
        kiosk.close();
        start("second");

        assertThat(client.get()
                        .uri("/session")
                        .header(HttpHeaders.COOKIE, cookie.substring(0, cookie.indexOf(';')))
                        .retrieve()
                        .body(String.class))
                .isEqualTo("Ada! \"second\"");
    }

    @Test
    void aTemplateFollowsTheRelationsOfAFixture() {
        Context model = new Context();
        model.setVariable("guest", ada().record());

        assertThat(new SpringTemplateEngine().process("<p th:text=\"${guest.room.beds[1]}\"></p>", model))
                .isEqualTo("<p>b</p>");
    }

    @Test
    void jaxbWritesTheFieldsOfATypedClass() throws Exception {
        Guests guests = new Guests();
        guests.guest = List.of(ada());
        StringWriter xml = new StringWriter();
        JAXBContext.newInstance(Guests.class).createMarshaller().marshal(guests, xml);

        assertThat(xml.toString())
                .endsWith("<guests><guest><id>1</id><name>Ada!</name><staff>true</staff>"
                        + "<room><id>2</id><beds>&lt;a</beds><beds>b</beds></room></guest></guests>");
    }
}
