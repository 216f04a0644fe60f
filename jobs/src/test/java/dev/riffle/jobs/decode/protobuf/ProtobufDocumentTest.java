package dev.riffle.jobs.decode.protobuf;

import static dev.riffle.jobs.decode.ProtobufSamples.CUSTOMERS;
import static dev.riffle.jobs.decode.ProtobufSamples.ORDER;
import static dev.riffle.jobs.decode.ProtobufSamples.ORDER_KEY;
import static dev.riffle.jobs.decode.ProtobufSamples.SHOP;
import static dev.riffle.jobs.decode.ProtobufSamples.file;
import static dev.riffle.jobs.decode.ProtobufSamples.framed;
import static dev.riffle.jobs.decode.ProtobufSamples.message;
import static dev.riffle.jobs.decode.ProtobufSamples.schemas;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.WrappersProto;
import dev.riffle.InvalidInputException;
import dev.riffle.definition.DefinitionReader;
import dev.riffle.definition.Source;
import dev.riffle.jobs.decode.AvroSamples;
import dev.riffle.jobs.decode.Damage;
import dev.riffle.jobs.decode.LocalRegistry;
import dev.riffle.jobs.decode.json.Image;
import dev.riffle.jobs.decode.json.JsonObjectReader;
import dev.riffle.jobs.decode.registry.RegistryUnavailableException;
import dev.riffle.jobs.decode.registry.SchemaRegistry;
import dev.riffle.jobs.decode.registry.SchemaRegistry.SchemaType;
import dev.riffle.jobs.decode.value.BadRecordException;
import dev.riffle.row.Type;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ProtobufDocumentTest {
    private static final byte[] FULL = message(ORDER, """
            id: -5 region: 'é' amount: -7 discount: 0 customer { name: 'Ann' tier: GOLD }
            at { seconds: 1700000000 nanos: 123456789 } day { year: 2024 month: 2 day: 29 } tip {}
            items { sku: 'a' price: 0.1 sent {} } items {} counts { key: 'x' value: 1 } counts { key: 'y' }
            sizes: [1, 4294967295] big: 18446744073709551615 paid: true cash: -3 token: 'ab'
            extra { fields { key: 'k' value { list_value { values { number_value: 1.5 } values { null_value: NULL_VALUE } } } } }
            """);

    private final ProtobufDocument orders = ProtobufDocument.create(schemas("shop.Order", SHOP, CUSTOMERS));

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    private static String json(ProtobufDocument document, byte[] message) {
        return document.value(message).tree().toString().replace('"', '\'');
    }

    /** The row, or why there is none. The message lies amid other bytes. */
    private static String row(ProtobufDocument document, String columns, byte[] message) {
        JsonObjectReader reader = new JsonObjectReader(
                DefinitionReader.parse(
                        "{name: t, source: {timezone: Asia/Tokyo}, columns: {" + columns + "}}",
                        Path.of(""),
                        List.of()),
                "",
                (name, parser) -> {});
        byte[] buffer = new byte[message.length + 6];
        System.arraycopy(message, 0, buffer, 3, message.length);
        Image[] image = {null};
        try {
            assertThat(document.read(
                            buffer, 3, message.length, (parser, schema) -> image[0] = reader.readImage(parser, schema)))
                    .isTrue();
        } catch (BadRecordException e) {
            return e.reason();
        }
        return image[0].problem() != null
                ? image[0].problem()
                : image[0].values().build(0).toString().replaceAll(" u=.*", "");
    }

    @Test
    void writesEveryKindOfField() {
        assertThat(json(orders, FULL))
                .isEqualTo("{'id':-5,'region':'é','amount':-7,'discount':0,'customer':{'name':'Ann','tier':'GOLD'},"
                        + "'at':'2023-11-14T22:13:20.123456789Z','day':'2024-02-29','tip':0.0,"
                        + "'items':[{'sku':'a','price':0.1,'sent':'1970-01-01T00:00:00Z'},{'sku':'','price':0.0,'sent':null}],"
                        + "'counts':{'x':1,'y':0},'sizes':[1,4294967295],'big':18446744073709551615,'paid':true,"
                        + "'card':null,'cash':-3,'token':'YWI=','replaces':null,'extra':{'k':[1.5,null]}}");
    }

    @Test
    void columnsReadTimesWrappersAndNestedFields() {
        String columns = "id: long, tier: {type: string, from: customer.tier}, at: timestamp, day: date, tip: double,"
                + " x: {type: long, from: counts.x}, big: double";

        assertThat(row(orders, columns, FULL))
                .isEqualTo("(-5, GOLD, 2023-11-14T22:13:20.123456, 2024-02-29, 0.0, 1, 1.8446744073709552E19)");
        assertThat(row(orders, "big: long", FULL)).contains("column big", "18446744073709551615");
        assertThat(row(orders, "items: string", FULL)).contains("found an array");
        assertThat(row(orders, "at: timestamp", message(ORDER, "at { seconds: -1 nanos: 500000000 }")))
                .isEqualTo("(1969-12-31T23:59:59.500)");
    }

    @Test
    void anUnsetFieldIsNullWithPresenceAndItsDefaultWithout() {
        String columns = "amount: long, region: string, paid: boolean, discount: long, tip: double, at: timestamp,"
                + " cash: long, tier: {type: string, from: customer.tier}";

        assertThat(row(orders, columns, new byte[0])).isEqualTo("(0, , false, null, null, null, null, null)");
        assertThat(row(orders, columns, message(ORDER, "discount: 0 tip {} at {} cash: 0 customer {}")))
                .isEqualTo("(0, , false, 0, 0.0, 1970-01-01T00:00, 0, BASIC)");
    }

    @Test
    void anInvalidTimeRejectsOnlyWhereAColumnTakesIt() {
        byte[] bad = message(ORDER, "id: 1 at { seconds: 1700000000000 } day { year: 2024 month: 2 }");

        assertThat(row(orders, "id: long", bad)).isEqualTo("(1)");
        assertThat(row(orders, "at: timestamp", bad)).contains("invalid Timestamp: 1700000000000 s");
        assertThat(row(orders, "day: date", bad)).contains("'2024-02-00' is not a valid time");
    }

    @Test
    void laterValuesWinAndUnknownFieldsArePassedOver() {
        byte[] twice = ByteString.copyFrom(message(ORDER, "id: 1 card: 'c' counts { key: 'x' value: 1 }"))
                .concat(ByteString.copyFrom(message(ORDER, "id: 2 cash: 4 counts { key: 'x' value: 2 }")))
                .concat(ByteString.copyFrom(hex("f806 01  5805 5806")))
                .toByteArray();

        assertThat(json(orders, twice)).contains("'id':2", "'card':null,'cash':4", "'counts':{'x':2}", "'sizes':[5,6]");
    }

    @Test
    void proto2HasPresenceClosedEnumsGroupsAndRequiredFields() {
        FileDescriptor old = file("""
                name: 'old.proto' enum_type { name: 'E' value { name: 'A' number: 1 } }
                message_type { name: 'Old'
                  field { name: 'id' number: 1 type: TYPE_INT32 label: LABEL_REQUIRED }
                  field { name: 'n' number: 2 type: TYPE_INT32 default_value: '9' }
                  field { name: 'e' number: 3 type_name: 'E' }
                  field { name: 's' number: 4 type: TYPE_STRING }
                  field { name: 'g' number: 5 type: TYPE_GROUP type_name: 'G' }
                  nested_type { name: 'G' field { name: 'x' number: 1 type: TYPE_INT32 } } }
                """);
        ProtobufDocument document = ProtobufDocument.create(schemas(null, old));

        assertThat(json(document, hex("0801 1807 2b 0802 2c")))
                .isEqualTo("{'id':1,'n':null,'e':'7','s':null,'g':{'x':2}}");
        assertThat(json(orders, hex("2a02 1007"))).contains("'tier':'7'");
        assertThat(row(document, "id: long", hex("1001"))).contains("missing required fields: id");
        assertThat(row(document, "id: long", hex("0801 2201ff"))).contains("invalid UTF-8");
        assertThat(row(document, "id: long", hex("0801 2b 0802"))).contains("a group does not end");
    }

    @Test
    void bytesOfAnotherTypeAreNotARowOfDefaults() {
        Map.of(
                        "0a0141", "field 1 (id) is not encoded as its type, int64",
                        "f80601", "none of its fields",
                        "18 80bcc1960b", "holds 3000000000, which is out of range for its type, int32",
                        "6802", "field 13 (paid) holds 2",
                        "1201ff", "invalid UTF-8",
                        "120541", "ended unexpectedly")
                .forEach((bytes, reason) -> assertThat(row(orders, "id: long", hex(bytes)))
                        .contains("does not fit the Protobuf type shop.Order", reason));
        for (String text : List.of("{\"id\": 1}", "1,north,20", "null")) {
            assertThat(row(orders, "id: long", text.getBytes(UTF_8))).contains("does not fit");
        }
    }

    @Test
    void sizesAndDepthsAreBounded() {
        ByteString deep = ByteString.EMPTY;
        for (int depth = 1; depth <= 600; depth++) {
            if (depth == 500) {
                assertThat(row(orders, "id: long", deep.toByteArray())).isEqualTo("(0)");
            }
            deep = UnknownFieldSet.newBuilder()
                    .addField(
                            17,
                            UnknownFieldSet.Field.newBuilder()
                                    .addLengthDelimited(deep)
                                    .build())
                    .build()
                    .toByteString();
        }

        assertThat(row(orders, "id: long", deep.toByteArray())).contains("500 levels of nesting");
        assertThat(row(orders, "id: long", hex("fb06".repeat(100_000)))).contains("500 levels of nesting");
        assertThat(row(orders, "id: long", hex("4a00".repeat(2_000_000)))).contains("limit of 250000 values");
        assertThat(row(orders, "id: long", hex("12 ffffffff07"))).contains("ended unexpectedly");
    }

    @Test
    void damagedMessagesAreRejectedAndSpoilNoOther() {
        byte[] clean = framed(1, FULL);
        String expected = json(orders, clean);
        Random random = new Random(2);
        int rejected = 0;
        for (int trial = 0; trial < 20_000; trial++) {
            try {
                orders.value(Damage.of(clean, random));
            } catch (BadRecordException e) {
                rejected++;
            }
            assertThat(json(orders, clean)).isEqualTo(expected);
        }
        assertThat(rejected).isBetween(10_000, 19_800);
    }

    @Test
    void aDescriptorFileReadsFramedMessagesOfItsTypeAlone() {
        byte[] order = message(ORDER, "id: 4");
        ProtobufDocument items = ProtobufDocument.create(schemas("Item", SHOP, CUSTOMERS));

        assertThat(row(orders, "id: long", framed(9, order))).isEqualTo("(4)");
        assertThat(row(orders, "id: long", framed(9, order, 0))).isEqualTo("(4)");
        assertThat(row(orders, "id: long", framed(9, new byte[0]))).isEqualTo("(0)");
        assertThat(row(orders, "id: long", framed(9, order, 1))).contains("has shop.OrderKey and not shop.Order");
        assertThat(row(orders, "id: long", hex("0000000009"))).contains("not followed by the indexes");
        assertThat(row(items, "sku: string", framed(9, hex("0a0161"), 0, 1))).isEqualTo("(a)");
        assertThat(row(items, "sku: string", framed(9, hex("0a0161"), 0, 0))).isEqualTo("(a)");
    }

    @Test
    void aFileThatCannotServeIsRefusedWithWhatToDo() {
        String proto = Base64.getEncoder()
                .encodeToString("\nsyntax = \"proto3\";\nmessage A { int32 a = 1; }\n".getBytes(UTF_8));
        Map.of(
                        new Source.Schemas(proto, null, null),
                        "text of a .proto file, and not a set of Protobuf descriptors. Make one with: protoc",
                        new Source.Schemas("", null, null),
                        "is not a set of Protobuf descriptors",
                        schemas(null, SHOP, CUSTOMERS),
                        "Set source.message_type to the type of the messages. The schema file has shop.Order, shop.OrderKey.",
                        schemas("Ordre", SHOP, CUSTOMERS),
                        "'Ordre', which is not in the schema file. The schema file has shop.Order,",
                        schemas("Order", SHOP),
                        "imports shop/customer.proto, which is missing. Make it with: protoc --include_imports",
                        schemas(
                                "Customer",
                                CUSTOMERS,
                                file("name: 'b' package: 'b' message_type { name: 'Customer' }")),
                        "may be shop.Customer, b.Customer",
                        Source.Schemas.NONE,
                        "need source.schema_file or source.schema_registry")
                .forEach((schemas, message) -> assertThatThrownBy(() -> ProtobufDocument.check(schemas))
                        .isInstanceOf(InvalidInputException.class)
                        .hasMessageContaining(message));
    }

    @Test
    void listsTheFieldsOfAType() {
        MessageFields found = orders.fields(new byte[0]);

        assertThat(found.name()).isEqualTo("shop.Order");
        assertThat(found.fields())
                .map(field -> field.path() + " " + field.type() + (field.isOptional() ? "?" : "") + field.within())
                .containsExactly(
                        "id long",
                        "region string",
                        "amount long",
                        "discount long?",
                        "customer.name string?",
                        "customer.tier string?",
                        "at timestamp?",
                        "day date?",
                        "tip double?",
                        "items.sku stringitems",
                        "items.price doubleitems",
                        "items.sent timestamp?items",
                        "big long",
                        "paid boolean",
                        "card string?",
                        "cash long?");
        assertThat(found.repeated()).containsExactly("items");
        assertThat(found.leftOut()).containsExactly("counts", "sizes", "token", "replaces", "extra");
        assertThat(orders.value(FULL).schema().logical("items.sent").type()).isEqualTo(Type.TIMESTAMP);
    }

    @Test
    void aRegistryGivesEachSchemaOnceWithItsImports() throws IOException {
        try (LocalRegistry registry = new LocalRegistry()) {
            registry.register(1, SHOP);
            registry.register(2, AvroSamples.schema("{'name': 'n', 'type': 'int'}"));
            registry.register(3, WrappersProto.getDescriptor());
            registry.replies.put("/schemas/ids/4", Map.of("schema", "{}", "schemaType", "JSON"));
            ProtobufDocument document = ProtobufDocument.create(Source.Schemas.ofRegistry(registry.url()));

            assertThat(json(document, framed(1, FULL))).isEqualTo(json(orders, FULL));
            int requests = registry.requests.size();
            assertThat(json(document, framed(1, message(ORDER_KEY, "id: 3"), 1)))
                    .isEqualTo("{'id':3}");
            assertThat(json(document, framed(1, hex("0a0161"), 0, 1))).contains("'sku':'a'");
            assertThat(registry.requests).hasSize(requests);

            assertThat(json(document, framed(3, hex("0807"), 2))).isEqualTo("7");
            assertThat(row(document, "id: long", framed(3, hex("0807"), 2))).contains("Int64Value has no fields");
            assertThat(row(document, "id: long", framed(1, FULL, 2))).contains("no message type at [2]");
            assertThat(row(document, "id: long", framed(2, FULL))).contains("is AVRO, not Protobuf");
            assertThat(row(document, "id: long", framed(5, FULL))).contains("no schema with the id 5");
            assertThat(row(document, "id: long", FULL)).contains("source.schema_file");

            SchemaRegistry client = new SchemaRegistry(registry.url());
            assertThat(List.of(framed(1, FULL), framed(2, FULL), framed(4, FULL), framed(5, FULL), FULL))
                    .map(message -> client.typeOf(message).orElse(null))
                    .containsExactly(SchemaType.PROTOBUF, SchemaType.AVRO, SchemaType.JSON, null, null);
        }
    }

    @Test
    void readsTheDecimalsOfKafkaConnect() throws Exception {
        FileDescriptor decimals =
                FileDescriptor.buildFrom(SuppliedFiles.named("confluent/type/decimal.proto"), new FileDescriptor[0]);
        FileDescriptor rows = file(
                "name: 'r' syntax: 'proto3' message_type { name: 'Value'"
                        + " field { name: 'price' number: 1 type_name: 'confluent.type.Decimal' } }",
                decimals,
                file("name: 'confluent/meta.proto'"));
        ProtobufDocument document = ProtobufDocument.create(schemas(null, rows));

        assertThat(row(document, "price: 'decimal(9,3)'", hex("0a06 0a02fb2e 1802")))
                .isEqualTo("(-12.340)");
        assertThat(row(document, "price: 'decimal(9,3)'", hex("0a00"))).contains("invalid Decimal");
    }

    @Test
    void aRegistryThatCannotGiveASchemaRejectsNothing() throws IOException {
        try (LocalRegistry registry = new LocalRegistry()) {
            registry.register(1, SHOP);
            Source.Schemas schemas = Source.Schemas.ofRegistry(registry.url());
            registry.replies.remove("/subjects/shop/customer.proto/versions/1" + LocalRegistry.SERIALIZED);
            assertThat(json(ProtobufDocument.create(schemas), framed(1, FULL))).contains("GOLD");

            registry.failing = true;
            ProtobufDocument document = ProtobufDocument.create(schemas);
            assertThatThrownBy(() -> ProtobufDocument.check(schemas)).isInstanceOf(RegistryUnavailableException.class);
            assertThatThrownBy(() -> document.value(framed(1, FULL))).isInstanceOf(RegistryUnavailableException.class);

            registry.failing = false;
            String descriptor =
                    Base64.getEncoder().encodeToString(SHOP.toProto().toByteArray());
            registry.replies.put("/schemas/ids/1" + LocalRegistry.SERIALIZED, Map.of("schema", descriptor));
            assertThatThrownBy(() -> document.value(framed(1, FULL)))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("imports shop/customer.proto, which is missing");

            registry.replies.remove("/schemas/ids/1" + LocalRegistry.SERIALIZED);
            assertThatThrownBy(() -> document.value(framed(1, FULL)))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("only as .proto text")
                    .hasMessageNotContaining("s3cret");
        }
    }
}
