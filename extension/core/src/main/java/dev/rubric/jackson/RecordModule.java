package dev.rubric.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.rubric.RecordTable;
import dev.rubric.SchemaRecord;
import dev.rubric.Schemas;
import dev.rubric.internal.engine.CompiledSchemas;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.Version;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.Serializers;
import tools.jackson.databind.type.CollectionType;
import tools.jackson.databind.type.MapType;

/**
 * Lets Jackson read records, tables and typed classes. The Spring Boot starter adds one to Boot's mappers.
 *
 * <pre>{@code
 * JsonMapper mapper = JsonMapper.builder().addModule(RecordModule.trusting(schemas)).build();
 * Customer ada = mapper.readValue(json, Customer.class);
 * }</pre>
 *
 * A mapper with default typing, such as that of a cache, writes a record's serialized form in place of its fields, so
 * that it reads back as it does from an object stream.
 */
public final class RecordModule extends JacksonModule {
    private final Supplier<Schemas> schemas;
    private final BooleanSupplier isRequest;

    private RecordModule(Supplier<Schemas> schemas, BooleanSupplier isRequest) {
        this.schemas = schemas;
        this.isRequest = isRequest;
    }

    /**
     * For JSON that a record gave. {@code readOnly} fields, keys and relations are kept, and no coercer, transform or
     * default runs. The record is validated, and has its errors.
     */
    public static RecordModule trusting(Schemas schemas) {
        return of(() -> schemas, () -> false);
    }

    /**
     * For a client's JSON, which is read as by {@link dev.rubric.Schema#recordFromRequest}. A record that breaks a rule
     * throws {@link dev.rubric.InvalidRecordException}, which Jackson may wrap.
     */
    public static RecordModule forRequests(Schemas schemas) {
        return of(() -> schemas, () -> true);
    }

    /**
     * For a mapper that reads both kinds.
     *
     * @param schemas not asked for until a record is read, so that the mapper can be built first
     * @param isRequest asked once for each document, on the thread that reads it
     */
    public static RecordModule of(Supplier<Schemas> schemas, BooleanSupplier isRequest) {
        return new RecordModule(schemas, isRequest);
    }

    @Override
    public String getModuleName() {
        return "Rubric";
    }

    @Override
    public Version version() {
        return Version.unknownVersion();
    }

    @Override
    public void setupModule(SetupContext context) {
        context.addDeserializers(new Readers());
        context.addSerializers(new Writers("XML".equals(context.getFormatName())));
    }

    private static boolean isOurs(Class<?> type) {
        return SchemaRecord.class.isAssignableFrom(type)
                || RecordTable.class.isAssignableFrom(type)
                || TypedClass.isOne(type);
    }

    private final class Readers extends Deserializers.Base {
        private @Nullable ValueDeserializer<?> find(JavaType type, DeserializationConfig config) {
            return isOurs(type.getRawClass())
                    ? new RecordDeserializer(
                            type.getRawClass(),
                            CompiledSchemas.of(schemas.get()),
                            isRequest,
                            config.getDefaultTyper(type) != null,
                            null)
                    : null;
        }

        @Override
        public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
            return isOurs(type);
        }

        @Override
        public @Nullable ValueDeserializer<?> findBeanDeserializer(
                JavaType type, DeserializationConfig config, BeanDescription.Supplier bean) {
            return find(type, config);
        }

        @Override
        public @Nullable ValueDeserializer<?> findMapDeserializer(
                MapType type,
                DeserializationConfig config,
                BeanDescription.Supplier bean,
                @Nullable KeyDeserializer keys,
                @Nullable TypeDeserializer types,
                @Nullable ValueDeserializer<?> values) {
            return find(type, config);
        }

        @Override
        public @Nullable ValueDeserializer<?> findCollectionDeserializer(
                CollectionType type,
                DeserializationConfig config,
                BeanDescription.Supplier bean,
                @Nullable TypeDeserializer types,
                @Nullable ValueDeserializer<?> values) {
            return find(type, config);
        }
    }

    /** In JSON without default typing, records are written as they are by any mapper. */
    private static final class Writers extends Serializers.Base {
        private final boolean xml;

        Writers(boolean xml) {
            this.xml = xml;
        }

        private @Nullable ValueSerializer<?> find(SerializationConfig config, JavaType type) {
            if (!isOurs(type.getRawClass())) {
                return null;
            } else if (config.getDefaultTyper(type) != null) {
                return new StateSerializer();
            }
            return (xml && !type.isCollectionLikeType()) ? new XmlSerializer() : null;
        }

        @Override
        public @Nullable ValueSerializer<?> findSerializer(
                SerializationConfig config, JavaType type, BeanDescription.Supplier bean, JsonFormat.Value format) {
            return find(config, type);
        }

        @Override
        public @Nullable ValueSerializer<?> findMapSerializer(
                SerializationConfig config,
                MapType type,
                BeanDescription.Supplier bean,
                JsonFormat.Value format,
                @Nullable ValueSerializer<Object> keys,
                @Nullable TypeSerializer types,
                @Nullable ValueSerializer<Object> values) {
            return find(config, type);
        }

        @Override
        public @Nullable ValueSerializer<?> findCollectionSerializer(
                SerializationConfig config,
                CollectionType type,
                BeanDescription.Supplier bean,
                JsonFormat.Value format,
                @Nullable TypeSerializer types,
                @Nullable ValueSerializer<Object> values) {
            return find(config, type);
        }
    }
}
